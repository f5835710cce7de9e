"""A synthetic table as a paper prints it. B5's ratio is not its Vexp/Vpred, which is 1.60."""

PAPER_TABLE = """\
Beam,Ref.,Vexp (kN),Vpred (kN),Vexp/Vpred
B1,Lab A,80.0,64.0,1.25
B2,Lab A,73.0,43.0,1.70
B3,Lab B,107.0,72.0,1.49
B4,Lab B,63.0,48.5,1.30
B5,Lab C,127.0,79.5,1.90
B6,Lab C,81.0,54.0,1.50
"""
COLUMNS = "specimen: Beam, programme: Ref., observed: Vexp (kN), calculated: {aci: Vpred (kN)}"
