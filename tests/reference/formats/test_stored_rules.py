"""A stored result tells the weights and the constraints under which it was made."""

import json
import warnings

import pytest

from fairmms import InputWarning, allocate, maximin_shares
from fairmms.core.setting import Setting
from fairmms.formats import read_allocation
from fairmms.render.documents import allocation_document


def test_an_audit_under_other_rules_gets_a_warning(tmp_path):
    result = allocate([[9, 1, 1, 1]] * 2, cap=2, weights=[1, 2], forbid=[(0, 1)])
    file = tmp_path / "result.json"
    file.write_text(json.dumps(allocation_document(result, maximin_shares(result.instance))))
    with pytest.warns(InputWarning, match="--weights 1/3,2/3 and --cap 2 and the --forbid pairs"):
        read_allocation(file, result.instance, setting=Setting())
    with warnings.catch_warnings(action="error"):
        assert read_allocation(file, result.instance, setting=result.setting) == result.bundles


def test_a_notebook_says_under_what_the_guarantee_holds():
    assert "under the constraints" in allocate([[9, 1, 1, 1]] * 2, cap=2)._repr_html_()
