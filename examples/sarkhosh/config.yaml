# Run it with: calcobs run examples/sarkhosh
format: 1
papers: false

studies:
  sarkhosh:
    title: The shear ratios of Sarkhosh (2014)
    quantity: shear_capacity
    datasets: sarkhosh_2014
    ratio: observed/calculated
    band_by: d_mm
    bands: [250, 500]
    no_verdicts: These formulas were fitted to a printed table, and are not the codes themselves.
    methods:
      - {id: ec2_2004, options: {coefficient: 0.163, caps: false}, label: EC2 column}
      - aci_in_psi # this and the next two are in methods/as_printed.py
      - mc2010_column
      - bazant_yu_column
    published:
      citation: Sarkhosh (2014), Appendix D
      fitted: the conventions of all four columns were fitted to the printed values
      fitted_within_pct: 0.3
      note: >-
        The thesis was not seen, only a copy of its table. The last two columns are not calcobs's
        methods mc2010 and bazant_yu, and do not confirm them.
      rounded: {As_mm2: 1, fcm_MPa: 0.01, x_obs: 0.01} # the step of the last printed digit
      rows:
        file: printed_ratios.csv
        ratio:
          EC2 column: ec2
          aci_in_psi: aci318_08
          mc2010_column: mc2010_ii
          bazant_yu_column: bazant_yu
