"""The outcome of an audit as text, Markdown and JSON."""
