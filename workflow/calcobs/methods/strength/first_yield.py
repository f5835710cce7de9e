"""The load at which a beam's tension bars first yield."""

from calcobs.core.arrays import Floats, Mask
from calcobs.mechanics.bar_laws import ElasticPlastic
from calcobs.mechanics.section import Bars, Section, flanged, forces
from calcobs.methods.beam import simple_beam
from calcobs.methods.cases import Cases
from calcobs.methods.curvature.layered import compression_law
from calcobs.methods.inputs import beam_section
from calcobs.methods.registry import method


def _crushes_first(c: Cases) -> Mask:
    """Whether the balanced state is in net tension. Elastic concrete would not show it."""
    b, h, bf, hf, As, d, As2, d2 = beam_section(c)
    concrete, crushing = compression_law(c, "ec2")
    bars, steel = (Bars(As, d), Bars(As2, d2)), ElasticPlastic(c.Es, c.fy, c.fy)
    section = Section(flanged(b, h, bf, hf), bars, steel, concrete)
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
    My = c.fy * c.I2 / (c.n * (c.d - c.x2))
    beam = simple_beam(c)
    aside = c._aside()
    c.decline(_crushes_first(aside), "crushes_before_yield")
    c.decline(My <= beam.dead, "yielded_by_dead_load")
    c.warn(My * c.x2 / c.I2 > c.fcm, "elastic concrete stress above fcm")
    c.warn(My < aside.Mcr, "the bars yield as the beam cracks, under a higher load")
    c.report("My_kNm", My)
    load: Floats = (My - beam.dead) / beam.lever
    return load
