"""Two equal spans, each under one point load. X runs from the end support to the middle one."""

from typing import NamedTuple

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.mechanics.quadrature import gauss

# The integrands are smooth between the corners of the diagram. With a cracked stiffness of 1 % of
# the uncracked one, these points still give five digits.
_POINTS, _WEIGHTS = (column[:, None] for column in gauss(32))


def elastic_support_moment(alpha: Floats) -> Floats:
    """Over P*l, for a constant stiffness and the load at alpha*l."""
    return alpha * (1 - alpha**2) / 2


def equal_support_moment(alpha: Floats) -> Floats:
    """Over P*l, once it has been redistributed to equal the span moment."""
    return alpha * (1 - alpha) / (1 + alpha)


class TwoSpans(NamedTuple):
    """The diagrams of a unit load on each span, whose support moment is ms*span."""

    span: Floats
    alpha: Floats
    ms: Floats

    @property
    def end_shear(self) -> Floats:
        return 1 - self.alpha - self.ms

    @property
    def span_moment(self) -> Floats:
        return self.end_shear * self.alpha * self.span

    @property
    def support_moment(self) -> Floats:
        """Its magnitude."""
        return self.ms * self.span

    @property
    def contraflexure(self) -> Floats:
        return self.alpha * self.span / (1 - self.end_shear)

    def moment(self, X: Floats) -> Floats:
        return self.end_shear * X - np.maximum(X - self.alpha * self.span, 0)

    def shear(self, X: Floats) -> Floats:
        return self.end_shear - (X > self.alpha * self.span)


class Zone(NamedTuple):
    """The sagging or the hogging length: its stiffness at zero moment and at its peak moment.

    The shear strain is shear_factor*Q/B.
    """

    B0: Floats
    B_peak: Floats
    shear_factor: Floats


def stiffness(beam: TwoSpans, sagging: Zone, hogging: Zone, X: Floats) -> Floats:
    """Falls in proportion to the moment, within each zone."""
    M = beam.moment(X)
    return np.where(
        M >= 0,
        sagging.B0 - (sagging.B0 - sagging.B_peak) * M / beam.span_moment,
        hogging.B0 + (hogging.B0 - hogging.B_peak) * M / beam.support_moment,
    )


def deflection_under_load(beam: TwoSpans, sagging: Zone, hogging: Zone) -> tuple[Floats, Floats]:
    """From bending and from shear, for a unit load.

    The virtual load acts on the simply supported span, so a hinge over the support does no work.
    """
    virtual = beam._replace(ms=0 * beam.ms)
    under_load, turn = beam.alpha * beam.span, beam.contraflexure
    bending, shear = np.zeros((2, len(beam.span)))
    for start, end, zone in (
        (0 * turn, under_load, sagging),
        (under_load, turn, sagging),
        (turn, beam.span, hogging),
    ):
        X = start + (end - start) * _POINTS
        weight = (end - start) * _WEIGHTS / stiffness(beam, sagging, hogging, X)
        bending += (weight * virtual.moment(X) * beam.moment(X)).sum(axis=0)
        shear += (weight * virtual.shear(X) * beam.shear(X)).sum(axis=0) * zone.shear_factor
    return bending, shear
