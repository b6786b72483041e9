"""Projects that release 0.1.0 passed wrongly. Each file says at its top what is right."""

from tests.support import DATA, section


def false_pass(name, *edits):
    text = (DATA / "false_passes" / f"{name}.toml").read_text(encoding="utf-8")
    for old, new in edits:
        assert old in text, old
        text = text.replace(old, new, 1)
    return text


def worst(text, word, index=0):
    """The greatest utilisation of the checks whose last word starts so."""
    checks = section(text, index)["checks"]
    return max(check["utilisation"] or 0 for id, check in checks.items() if id.rpartition(".")[2].startswith(word))
