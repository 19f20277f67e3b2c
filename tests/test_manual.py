import inspect
import re
import shlex
from contextlib import suppress
from pathlib import Path

import pytest

import graphfit

ROOT = Path(__file__).parents[1]


def test_every_public_name_exists_and_is_in_the_manual():
    manual = (ROOT / "docs" / "api.md").read_text()
    for name in graphfit.__all__:
        assert getattr(graphfit, name).__doc__ and f"`{name}" in manual


@pytest.mark.parametrize("name", graphfit.__all__)
def test_help_has_an_example_and_names_every_parameter(name):
    thing = getattr(graphfit, name)
    text, parameters = inspect.getdoc(thing), []
    with suppress(ValueError):  # Errors and typed dictionaries have no signature of their own.
        parameters = inspect.signature(thing).parameters
    assert ">>>" in text
    own = [p for p in parameters if p not in ("args", "kwargs") and not p.startswith("_")]
    headings = " ".join(re.findall(r"^\*{0,2}\w+(?:, \*{0,2}\w+)*$", text, re.MULTILINE))
    assert [p for p in own if not re.search(rf"\b{p}\b", headings)] == []


def test_the_manual_names_only_tests_and_files_that_exist():
    sources = "".join(path.read_text() for path in (ROOT / "tests").rglob("*.py"))
    for name in re.findall(r"`(test_\w+)`", (ROOT / "docs" / "papers.md").read_text()):
        assert f"def {name}(" in sources
    for page in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md")):
        for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_links_lead_to_headings_that_exist():
    for page in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md")):
        for target, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)\)", page.read_text()):
            text = (page.parent / (target or page.name)).read_text()
            headings = re.findall(r"^#+ (.*)", text.lower(), re.MULTILINE)
            anchors = [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
            assert anchor in anchors, f"{page.name}: {target}#{anchor}"


def test_the_commands_for_your_own_data_work_as_written(cli):
    blocks = re.findall(
        r"```sh\n(.*?)```", (ROOT / "docs/walks/own-data.md").read_text(), re.DOTALL
    )
    for program, *words in map(shlex.split, "".join(blocks).splitlines()):
        if program == "printf":
            Path(words[2]).write_text(words[0].replace("\\n", "\n"))
        else:
            run = cli(*(ROOT / word if "/" in word else word for word in words))
            assert run.exit_code == 0, run.output
    assert {"states.html", "freight.svg", "orders.tex", "texas.svg"} <= {
        p.name for p in Path().iterdir()
    }
