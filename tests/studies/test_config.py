import re
from pathlib import Path

import pytest
import yaml

from calcobs.core.errors import InputError
from calcobs.core.yaml_files import read_yaml
from calcobs.methods.discovery import load_methods
from calcobs.studies.config import DEFAULT_TAG_RULE, read_config
from calcobs.studies.method_list import methods_of
from calcobs.studies.settings import Study

ROOT = Path(__file__).parents[2]
load_methods()


def with_study(**keys):
    return {"studies": {"s": {"quantity": "deflection"} | keys}}


def test_new_defaults_stand_in_the_shipped_config_and_not_in_absent_keys():
    shipped, bare = read_config(read_yaml(ROOT / "config.yaml"), []), read_config(with_study(), [])
    assert (shipped.profile, bare.profile) == ("native", "common")
    assert bare.leave_out == DEFAULT_TAG_RULE
    assert shipped.leave_out == DEFAULT_TAG_RULE | {
        "shape_in_doubt": ["all"],
        "machine_travel": ["deflection", "long_term_deflection", "yield_deflection"],
        "bond_failure": [*DEFAULT_TAG_RULE["bond_failure"], "shear_capacity"],
        "bending_failure": ["shear_capacity"],
        "horizontal_web_bars": ["shear_capacity"],
    }


def test_the_manuals_examples_are_valid():
    text = (ROOT / "docs/configuration.md").read_text(encoding="utf-8")
    examples = re.findall(r"```yaml\n(.*?)```", text, re.DOTALL)
    assert len(examples) >= 4
    for example in examples:
        assert read_config(yaml.safe_load(example), []).studies
    keys = [field.alias or name for name, field in Study.model_fields.items()]
    assert not [key for key in keys if f"`{key}`" not in text and not key.startswith("_")]


def test_a_study_inherits_what_it_does_not_give():
    content = with_study(bands=[2]) | {"profile": "native", "bands": [1], "levels": [0.5]}
    study = read_config(content, []).study("s")
    assert (study.profile, study.bands, study.levels) == ("native", [2], [0.5])
    assert Study.model_validate(study.model_dump()) == study


def test_all_may_stand_beside_methods_with_options():
    methods = ["all", {"id": "hsu", "options": "Ect=20000"}, {"id": "ec2_2004", "label": "EC2"}]
    study = read_config(with_study(methods=methods, options={"compression": "linear"}), []).study(
        "s"
    )
    options = {runner.label: runner.options for runner in methods_of(study, "deflection")}
    assert options["hsu(Ect=20000)"] == {"compression": "linear", "Ect": "20000"}
    assert options["EC2"] == options["ec2_2004"] == {}
    assert "torres" not in options


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "config.yaml: should hold keys"),
        ({"format": 2}, "key format: format 2 needs a newer calcobs"),
        (with_study() | {"level": [0.5]}, r"key level: unknown key \(did you mean levels"),
        (with_study(metods="all"), r"key studies.s.metods: unknown key \(did you mean methods"),
        (with_study(methods=["hsu", "ec2"]), r"studies.s.methods\[1\]: unknown method 'ec2'"),
        (with_study(methods=["hsu", "hsu"]), "hsu stands twice"),
        (with_study(methods=["extremal"]), "extremal does not give deflection"),
        (with_study(methods=[]), "studies.s.methods: .*at least 1"),
        (with_study(methods=[{"id": "hsu", "options": {"Ect": -1}}]), "option Ect=-1"),
        (with_study(methods=[{"id": "hsu", "options": {"profile": "native"}}]), "one profile"),
        (with_study(methods=[{"id": "hsu", "label": "measured"}]), "label"),
        (with_study(options={"compresion": "linear"}), "did you mean compression"),
        (with_study(quantity="deflexion"), "studies.s.quantity: .*did you mean deflection"),
        (with_study(kind="tie"), "none of them gives deflection for a tie"),
        (with_study(levels=[0.5, 0.2]), "studies.s.levels: must rise"),
        (with_study(levels=[50]), r"studies.s.levels\[0\]: should be less than or equal to 1"),
        (with_study(bands="0.5"), "studies.s.bands"),
        (with_study(profile="own"), "should be 'common' or 'native'"),
        (with_study(shrinkage=200), "studies.s.shrinkage: should be off, column, or a strain"),
        (with_study(datasets="nowhere"), "unknown dataset nowhere"),
        (with_study(filters={"h_mm": {"min": 2, "max": 1}}), "filters.h_mm: min is above max"),
        (with_study(keep_tags="morter"), "did you mean mortar"),
        (
            with_study() | {"leave_out": {"sparse": "deflexion"}},
            "leave_out.sparse: unknown quantity",
        ),
        (with_study(uncertainty={"inputs": {"fct": 0.1}}), "inputs.fct: .*did you mean fct_MPa"),
        ({"studies": {"../up": {"quantity": "deflection"}}}, "letters, digits"),
        ({"studies": {"Papers": {"quantity": "deflection"}}}, "is taken"),
    ],
)
def test_a_fault_is_named_with_its_key(content, message):
    with pytest.raises(InputError, match=message) as caught:
        read_config(content, [])
    assert str(caught.value).startswith("config.yaml")
