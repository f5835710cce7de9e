"""The names that the first release had.

Users' stored methods may have any other name, so a later built-in one gives way to theirs.
"""

IDS = frozenset(
    """aci318_14 aci318_19 aci318_block aci440_15 aci440_1r_03 aci440_4r_04 bentz collins_mitchell
    discrete_crack_alvarez discrete_crack_mc90 ec2_2004 ec2_2023 ec2_block extremal fields_bischoff
    first_yield girdzius_bilinear girdzius_law hsu kaklauskas_2001 mc2010 mc90_bar mc90_curvature
    mc90_layered quasi_balanced savitsky snip_84 sp52_101 str_2005 torres vecchio_collins""".split()  # noqa: SIM905
)
OPTIONS = frozenset(
    """E0_MPa Ect a a1 a2 beta beta_b beta_t compression duration esu eta eyu fse_over_fy gamma
    gamma_pl lambda m phi_ls second_order shear spacing steel strain_gap strength_factor
    tendon""".split()  # noqa: SIM905
)
LATER_QUANTITIES = ("long_term_deflection",)


def had(id: str, quantity: str, kinds: tuple[str, ...]) -> bool:
    """Whether that built-in method was in the first release."""
    later = quantity in LATER_QUANTITIES or (quantity == "crack_width" and "beam" in kinds)
    return id in IDS and not later
