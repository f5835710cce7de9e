"""The load at which a beam's tension bars first yield."""

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.mechanics.bar_laws import ElasticPlastic
from calcobs.mechanics.section import Section, forces
from calcobs.methods.cases import Cases
from calcobs.methods.curvature.layered import compression_law
from calcobs.methods.loads import simple_beam, statics_of
from calcobs.methods.registry import method


def _crushes_first(c: Cases, d: Floats) -> Mask:
    """Whether the balanced state is in net tension. Elastic concrete would not show it."""
    concrete, crushing = compression_law(c, "ec2")
    beam, steel = c.get_section(), ElasticPlastic(c.Es, c.fy, c.fy)
    section = Section(beam.edges, beam.bars, steel, concrete)
    return forces(section, -crushing, (crushing + c.fy / c.Es) / d).N > 0


@method(
    "first_yield",
    name="Cracked elastic section",
    order=27,
    quantity="yield_load",
    citation="The cracked elastic section, with its tension bars at fy",
    verification="D",
    valid="steel bars that yield after cracking and before the concrete crushes",
)
def first_yield(c: Cases) -> Floats:
    c.decline(c.reinforcement != "steel", "not_steel")
    d = np.max([layer.depth for layer in c.get_section().bars], axis=0)
    My = c.fy * c.I2 / (c.n * (d - c.x2))
    beam = simple_beam(c)
    aside = c.set_aside()
    c.decline(_crushes_first(aside, d), "crushes_before_yield")
    c.decline(My <= beam.dead, "yielded_by_dead_load")
    c.warn(My * c.x2 / c.I2 > c.fcm, "elastic concrete stress above fcm")
    c.warn_outside_range(My < aside.Mcr, "the bars yield as the beam cracks, under a higher load")
    c.report("My_kNm", My)
    return statics_of(c).load_at(My)
