"""Made-up tests for the trials, saved as programs on Windows save them."""

# Made-up beams, as Excel saves them in Lithuania. The concrete of Ž2 is too strong to believe.
SYNTHETIC_BEAMS = (
    "Beam;b (mm);h (mm);d (mm);As (mm2);fc (MPa);fy (MPa);L (m);a (m)\r\n"
    "Ž1;200;300;260;603;35,5;500;3;1\r\n"
    "Ž2;200;300;262;402;241;500;3;1\r\n"
)
SYNTHETIC_CURVE = "P (kN),Deflection (mm)\r\n0,0\r\n20,0.62\r\n40,2.6\r\n60,4.9\r\n80,7.1\r\n"
SYNTHETIC_RATIOS = "specimen,programme,x_calc,x_obs\r\n" + "".join(
    f"Ž{number},Šiauliai {number % 4},{10 + number * 7 % 5},{11 + number % 3}\r\n"
    for number in range(16)
)
ADD = (
    r'calcobs add bandymai "mano sijos.csv" kreivės\Ž1.csv kreivės\Ž2.csv '
    '--set loading=four_point --citation "Žukaitė & 王 (made up)"'
)


def write_synthetic_tests(folder):
    (folder / "mano sijos.csv").write_bytes(SYNTHETIC_BEAMS.encode("utf-8-sig"))
    (folder / "kreivės").mkdir()
    for mark in "Ž1", "Ž2":
        (folder / "kreivės" / f"{mark}.csv").write_bytes(SYNTHETIC_CURVE.encode("utf-16"))
