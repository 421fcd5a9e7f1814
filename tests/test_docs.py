"""The manual: its examples run, its links lead somewhere, and its tables match the code."""

import ast
import doctest
import importlib
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

import necc_proof
import necc_proof.strategies
from necc_proof.cli.main import COMMANDS

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def text_of(name):
    return (DOCS / "reference" / name).read_text(encoding="utf-8")


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def has_examples(page):
    return any(kind in ("console", "pycon") for kind, _, _ in BLOCK.findall(page.read_text(encoding="utf-8")))


def run_commands(necc, transcript):
    for example in re.split(r"^\$ ", transcript, flags=re.MULTILINE)[1:]:
        line, _, expected = example.partition("\n")
        program, *arguments = shlex.split(line)
        if program == "cat":
            printed = Path(*arguments).read_text(encoding="utf-8")
        else:
            outcome = necc(*arguments)
            printed = outcome.err + outcome.out
            assert (outcome.status == 2) == expected.startswith("error:"), printed
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), f"{line}\n{printed}"


@pytest.mark.parametrize("page", [*filter(has_examples, PAGES)], ids=name_of)
def test_the_examples_run_as_shown(necc, page, kept_worker):
    shutil.copytree(DOCS / "examples", ".", dirs_exist_ok=True)
    names = {}
    for kind, title, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            Path(title).write_text(body, encoding="utf-8")
        elif kind == "console":
            run_commands(necc, body)
        elif kind == "pycon":
            examples, report = doctest.DocTestParser().get_doctest(body, names, page.name, None, 0), []
            failed, _ = doctest.DocTestRunner(optionflags=FLAGS).run(
                examples, out=report.append, clear_globs=False
            )
            assert not failed, "".join(report)
            names = examples.globs


def test_the_notebook_runs_and_shows_pictures_and_tables():
    # A kernel would take seconds to start, so the cells run here. `make docs` runs them in a real one.
    notebook = json.loads((DOCS / "tutorial" / "python.ipynb").read_text(encoding="utf-8"))
    names, shown = {}, ""
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            assert not cell["outputs"], "the notebook is stored without its output"
            *statements, last = ast.parse("".join(cell["source"])).body
            exec(compile(ast.Module(statements, []), cell["id"], "exec"), names)
            value = eval(compile(ast.Expression(last.value), cell["id"], "eval"), names)
            shown += value._repr_html_() if hasattr(value, "_repr_html_") else repr(value)
    assert "<img" in shown
    assert "<table>" in shown


def anchors(page):
    headings = re.findall(r"^#+ (.+)", BLOCK.sub("", page.read_text(encoding="utf-8")), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for name, anchor in re.findall(r'(?:\]\(|src=")([\w/.-]+\.(?:md|png|ipynb)|(?=#))(?:#([\w-]+))?', text):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_the_front_page_lists_every_page():
    front = DOCS / "index.md"
    listed = {
        DOCS / name for name in re.findall(r"^\| \[.+?\]\((.+?)\)", front.read_text("utf-8"), re.MULTILINE)
    }
    assert set(PAGES[1:]) - listed == {front}


def test_the_site_notices_an_undocumented_name(monkeypatch):
    pytest.importorskip("sphinx")
    monkeypatch.syspath_prepend(DOCS / "extensions")
    monkeypatch.setattr(necc_proof, "__all__", ["Network", "min_cut"])
    monkeypatch.setattr(necc_proof.strategies, "__all__", [])
    monkeypatch.setattr(necc_proof.min_cut, "__doc__", None)
    monkeypatch.setattr(necc_proof.Network.connective, "__doc__", None)
    assert list(importlib.import_module("public_names").undocumented_names({"necc_proof.min_cut"})) == [
        "necc_proof.Network is not listed in docs/reference/python.md",
        "necc_proof.Network.connective has no docstring",
        "necc_proof.min_cut has no docstring",
    ]


def claim_table(claims):
    rows = [["id and aliases", "place", "statement", "hypotheses"], ["---"] * 4]
    for claim in claims:
        names = ", ".join(f"`{name}`" for name in (claim.id, *claim.aliases))
        rows.append([names, claim.place, claim.statement.replace("*", "·"), claim.hypotheses or "–"])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


@pytest.mark.parametrize("group", ["corrected", "converses"])
def test_the_tables_of_claims_are_the_claim_objects(group):
    table = claim_table(getattr(necc_proof.list_claims(), group))
    if table not in text_of("claims.md"):
        pytest.fail(f"docs/reference/claims.md should have:\n{table}")


def test_each_command_and_erratum_is_listed():
    assert all(f"| `{name} " in text_of("commands.md") for name in COMMANDS)
    assert all(claim.id in text_of("errata.md") for claim in necc_proof.list_claims().as_printed)
