from pebblecert_generators import Generator

generator = Generator("Fails the test kit: it proposes nothing.", lambda problem, options: iter(()))
