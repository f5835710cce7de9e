from calcobs import method


@method("gb50010", quantity="deflection", citation="A user's own")
def reads_own_columns(c):
    for name in "loading_age_days", "creep", "cement_class", "bars", "stirrup":
        c.report(f"seen_{name}", getattr(c, name))
    c.report("seen_duration", c.get("duration_days", 99))
    c.report("seen_sum", c.age_days + c.humidity_pct + c.elongation + c.lateral_load)
    return c.drying_perimeter / 100


@method("ec2_2004", quantity="long_term_deflection", unit="in", citation="A user's own")
def own_quantity(c):
    return 12.7 * c.strength_age_days
