"""The models, the JSON Schema and the checker agree on what is well formed."""

import json
import random
import re
from collections import Counter
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from pydantic import ValidationError

import pebblecert_schema
from pebblecert_schema import (
    Certificate,
    VerdictModel,
    conformance_corpus,
    json_schema,
    specification,
)
from pebblecert_verifier import check, check_file, limits
from pebblecert_verifier.reading import unpack
from random_proofs import edited, verdict_of

CORPUS = conformance_corpus()
EXPECTED = json.loads((CORPUS / "expected.json").read_text(encoding="utf-8"))
VALIDATOR = Draft202012Validator(json_schema())
# A schema sees parsed values. It cannot tell 2.0 from 2, and knows nothing of the text's faults.
BEYOND_A_SCHEMA = tuple(
    f"malformed/{start}"
    for start in ("text-", "limit-nesting", "shape-whole-float", "packed-vertex")
)
STRANGERS = [
    *(None, True, 0, -1, 2**53, 2**53 + 1, -(2**53), -(2**53) - 1, 0.5, [], {}, [[]], [{}]),
    *("", "r", "7", "-7", "+7", " 7", "7\n", "007", "1_0", "7/2", "7/02", "7/0", "7/-2", "1/2/3"),
    *(
        "3.5",
        ".5",
        "5.",
        "3.5/2",
        "1e3",
        "1" * 2000,
        "1" * 2001,
        "1/" + "1" * 2001,
        "0." + "1" * 2001,
    ),
    *(["r", "a"], ["r", "a", 1], [1, 1, 0], {"r": "a"}, {"r": 1}, {"leaf": []}, {"arcs": []}),
    *("0>1", "0>1:2>2';t0>1", "0>1;", "1x1", "1x1/0 2x2", "1x"),
]


def load(name):
    return json.loads(unpack((CORPUS / name).read_bytes()))


def model_accepts(document):
    try:
        model = Certificate.model_validate(document)
    except ValidationError:
        return False
    assert model.model_dump(mode="json", exclude_unset=True) == document
    return True


def test_on_the_corpus():
    for name, expected in EXPECTED.items():
        if not name.startswith(BEYOND_A_SCHEMA):
            well_formed = expected["status"] != "malformed"
            assert VALIDATOR.is_valid(load(name)) == model_accepts(load(name)) == well_formed, name


def test_the_models_refuse_a_whole_float():
    assert not model_accepts(load("malformed/shape-whole-float.json"))


def test_after_random_edits():
    rng, outcomes = random.Random(1), Counter()
    good = [load(name) for name in EXPECTED if re.match("accepted/(rule|shape|t-|packed)", name)]
    for _ in range(1500):
        document = edited(rng.choice(good), rng, STRANGERS)
        if "1" * 2001 in json.dumps(document):
            continue  # in a label this passes a limit on the text; in a number it is tested below
        verdict = verdict_of(document)
        well_formed = verdict.status != "malformed" or "vertex number is above" in verdict.reason
        assert VALIDATOR.is_valid(document) == model_accepts(document) == well_formed, document
        outcomes[well_formed] += 1
    assert min(outcomes[True], outcomes[False]) > 400


@pytest.mark.parametrize("key", ["upper", "multiplier"])
def test_on_every_spelling_of_a_number(key):
    document = load("accepted/rule1-path.json")
    holder = document["claim"] if key == "upper" else document["proofs"][0]["strategies"][0]
    for holder[key] in STRANGERS:
        well_formed = verdict_of(document).status != "malformed"
        assert VALIDATOR.is_valid(document) == model_accepts(document) == well_formed, holder


def test_the_shipped_schema_is_valid_and_current():
    Draft202012Validator.check_schema(json_schema())
    shipped = Path(pebblecert_schema.__file__).with_name("certificate.schema.json")
    assert json.loads(shipped.read_bytes()) == json_schema()


def test_the_verdict_model_describes_every_verdict_in_full():
    for name in EXPECTED:
        verdict = check_file(CORPUS / name).as_dict()
        assert VerdictModel(**verdict).model_dump(mode="json", exclude_unset=True) == verdict


def test_the_specification_has_true_examples_and_limits():
    text = specification()
    examples = re.findall(r"```json\n(.*?)```", text, re.DOTALL)
    verdicts = [check(example.encode()) for example in examples]
    assert [verdict.reason for verdict in verdicts] == [
        "pi(G) = 5",
        "pi(G, r) <= 5",
        "pi_2(G, r) = 8",
    ]
    assert verdicts[0].graph["digest"] in text
    for limit in ("MAX_BYTES", "MAX_DIGITS", "BASE_WORK", "SEARCH_WORK"):
        assert f"{getattr(limits, limit):,}" in text
