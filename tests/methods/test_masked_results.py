"""A method may return a masked array, as np.ma.sqrt and np.ma.log do."""

import numpy as np

from calcobs.methods.cases import one_per_row


def test_a_masked_row_has_no_result():
    result = one_per_row(np.ma.masked_array([4, 9], mask=[False, True]), 2)
    np.testing.assert_array_equal(result, [4, np.nan])


def test_a_masked_scalar_is_no_zero():
    assert np.isnan(one_per_row(np.ma.masked, 2)).all()
