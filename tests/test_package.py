"""The public names, each of which is a promise."""

import importlib
import pkgutil

import pytest

import tropmono

PACKAGES = ["tropmono"] + [
    module.name for module in pkgutil.walk_packages(tropmono.__path__, "tropmono.") if module.ispkg
]


@pytest.mark.parametrize("name", PACKAGES)
def test_exported_names_exist_and_are_documented(name):
    package = importlib.import_module(name)
    assert package.__doc__
    exported = {name: getattr(package, name) for name in getattr(package, "__all__", [])}
    assert set(exported) <= set(dir(package))
    assert [name for name, thing in exported.items() if callable(thing) and not thing.__doc__] == []


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="no attribute 'MonomialCones'"):
        _ = tropmono.MonomialCones
