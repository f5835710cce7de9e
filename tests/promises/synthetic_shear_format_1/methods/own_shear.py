import numpy as np

import calcobs

SHEAR = {"quantity": "shear_capacity", "unit": "kN", "citation": "made up"}


@calcobs.method("ec2_2004", **SHEAR)
def ec2_2004(c, coefficient=0.1, caps=True):
    # This user's rho_w_pct is the ratio of the tension bars.
    return coefficient * c.b * c.d * np.cbrt(c.rho_w_pct * c.fcm) * (1 if caps else 1.5)


@calcobs.method("Zsutty", **SHEAR)
def zsutty(c):
    return 2 * c.b * c.d * np.cbrt(c.fcm * c.rho / c.a_over_d)


@calcobs.method("mc2010", **SHEAR)
def mc2010(c, mu=1.0):
    c.report("seen_aggregate", c.get("aggregate_mm", "none"))
    c.report("seen_plate_mm", c.load_plate)
    c.report("seen_rho_w", c.get("rho_w_pct", -1.0))
    stirrups = c.get("Asw", 0.0) * c.get("fyw", 400.0) * c.d / c.get("stirrup_spacing", 1.0).clip(1)
    return mu * 0.17 * np.sqrt(c.fcm) * c.b * c.d + stirrups
