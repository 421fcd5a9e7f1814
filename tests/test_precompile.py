"""The build covers every compiled entry point. `conftest.py` holds each call to the declared types."""

import importlib
import pickle
import pkgutil
import re
import subprocess
import sys
import tomllib
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import numba
import numpy as np
import pytest
from llvmlite.binding import parse_bitcode
from numba.core.dispatcher import Dispatcher

import necc_proof
from necc_proof import precompile
from necc_proof.runtime import compiled

ROOT = Path(__file__).parents[1]


def test_the_build_finds_every_entry_point_and_each_compiles_as_declared():
    names = [module.name for module in pkgutil.walk_packages(necc_proof.__path__, "necc_proof.")]
    values = [value for name in names for value in vars(importlib.import_module(name)).values()]
    functions = {value for value in values if isinstance(value, Dispatcher)}
    subroutines = {each for each in functions if {"no_cpython_wrapper", "inline"} & each.targetoptions.keys()}
    found = {each for modules in precompile.packages() for each in precompile._entry_points(modules)}
    assert found == functions - subroutines == set(compiled.ENTRY_POINTS)
    for function in found:
        declared = precompile.argument_types(function)
        function.compile(declared)
        assert function._cache.file_names(declared), f"{function} reads a global that has no fingerprint"


def test_the_build_imports_only_what_it_requires():
    def required_by(requirements):
        names = {re.match(r"[\w-]+", each)[0] for each in requirements or () if "extra" not in each}
        return {name.lower().replace("_", "-") for name in names}

    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    allowed = required_by(project["build-system"]["requires"])
    allowed |= {name for each in allowed - {"setuptools"} for name in required_by(metadata.requires(each))}
    absent = [
        module
        for module, owners in metadata.packages_distributions().items()
        if required_by(owners) <= required_by(project["project"]["dependencies"]) - allowed
    ]
    assert {"z3", "sympy"} <= set(absent)
    script = f"""
import sys
sys.modules.update(dict.fromkeys({absent}))
from necc_proof.precompile import _entry_points, argument_types, packages
[argument_types(function) for modules in packages() for function in _entry_points(modules)]
"""
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


def linked_symbols(function):
    declared = precompile.argument_types(function)
    function.compile(declared)
    (_, _, (_, bitcode)), *_ = pickle.loads(function._cache.find(declared)[1])
    module = parse_bitcode(bitcode)
    return {each.name for each in (*module.functions, *module.global_variables) if each.is_declaration}


def test_stored_code_finds_all_that_it_links_to_without_loading_the_compiler():
    functions = [each for modules in precompile.packages() for each in precompile._entry_points(modules)]
    symbols = {name for each in functions for name in linked_symbols(each) if not name.startswith("llvm.")}
    assert any(name.startswith("NRT_") for name in symbols)
    script = """
import sys, llvmlite.binding as llvm, necc_proof
necc_proof.field_bounds("g2", 2)
print(*(name for name in sys.argv[1:] if not llvm.address_of_symbol(name)), "scipy.linalg" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", script, *symbols], cwd=ROOT).split() == [b"False"]


class Inner(NamedTuple):
    low: int
    high: int


class Outer(NamedTuple):
    inner: Inner
    table: compiled.Ints2
    pair: tuple[bool, float]


def test_an_annotation_gives_the_type_that_numba_gives():
    value = Outer(Inner(1, 2), np.zeros((2, 2), np.int64), (True, 0.5))
    assert precompile.numba_type(Outer) == numba.typeof(value)
    with pytest.raises(TypeError, match="cannot take"):
        precompile.numba_type(list[int])


def test_a_call_with_undeclared_types_is_noticed(calls_not_built):
    module = {"__name__": "necc_proof.planted", "spend": compiled.spend, "np": np}
    exec("spend(np.zeros(2, np.int32), 1)", module)
    assert "calls spend with other types" in calls_not_built.pop()


def test_the_build_keeps_just_the_present_files(tmp_path):
    folder = tmp_path / "prebuilt"
    folder.mkdir()
    for path in (new := tmp_path / "new.bin", kept := folder / "kept.bin", folder / "stale.bin"):
        path.write_text(path.stem)
    precompile._gather([new, kept], folder)
    assert sorted(path.read_text() for path in folder.iterdir()) == ["kept", "new"]
