# The studies that calcobs runs. docs/configuration.md describes every key.
format: 1

remote: false # true, or `calcobs run --remote`, downloads and adds the public databases
papers: true # regenerate the five papers and their ledger

# Every study takes these four, unless it gives its own.
profile: native # fills missing fct and Ec: native (each method's own) or common (EN 1992-1-1)
levels: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0] # M' = (M - Mcr)/(Mu - Mcr)
bands: [0.5, 1.0] # of the reinforcement ratio in %: below 0.5, 0.5 to 1.0, above 1.0
practical_margin: 0.02 # errors (rms_log) closer than this are practically the same

# A test with one of these tags keeps its rows but stays out of the statistics of the quantities
# named. Tags state facts about a test or its source, never how well a method fits it.
leave_out:
  duplicate: all # repeats another row
  shared_curve: all # stands for a whole group
  mortar: all
  doubted_by_compilers: all
  shape_in_doubt: all # the source contradicts itself on the section
  # The readings include residual deflection, so this is no first loading.
  repeated_load:
    [curvature, deflection, yield_deflection, cracking_load, mean_strain, crack_width, crack_count]
  shear_failure: &strength [moment_capacity, axial_capacity, yield_load, yield_deflection]
  bond_failure: [moment_capacity, axial_capacity, yield_load, yield_deflection, shear_capacity]
  above_bar_strength: *strength # the moment exceeds what the bars can carry: a value is wrong
  # The deflection is the jack's travel.
  machine_travel: [deflection, long_term_deflection, yield_deflection]
  span_assumed: yield_deflection
  bending_failure: shear_capacity # the shear that it reached is only a lower bound
  horizontal_web_bars: shear_capacity # no method counts them

studies:
  deflection:
    title: Deflection curves, steel bars
    quantity: deflection
    methods: all # or a list: [ec2_2004, {id: mc90_layered, options: {beta_t: 0.5}}]
    filters: {reinforcement: steel}
    sensitivity: &materials
      common: {profile: common}
      shrinkage: {shrinkage: 0.0001} # an assumed strain; `column` takes each specimen's own
    # To see how much scatter the inputs alone would explain, state their uncertainty:
    # uncertainty:
    #   samples: 200
    #   inputs: {fct_MPa: {cov: 0.10, cov_if_filled: 0.20}, Ec_MPa: 0.10, d_mm: 0.01}

  deflection_single:
    title: Deflection at one load, steel bars
    quantity: deflection
    sampling: single
    filters: {reinforcement: steel}
    sensitivity:
      <<: *materials
      with_shape_in_doubt: {keep_tags: shape_in_doubt}

  deflection_long_term:
    title: Long-term deflection
    quantity: long_term_deflection
    # Days under load, at which a record over time is compared. One result counts at its own age.
    durations: [28, 90, 365, 730, 1825]
    sensitivity:
      common: {profile: common}
      with_shape_in_doubt: {keep_tags: shape_in_doubt}

  deflection_frp:
    title: Deflection curves, FRP bars
    quantity: deflection
    filters: {reinforcement: {not: steel}}
    sensitivity: *materials

  deflection_cycles:
    title: Deflection of two spans, by cycle
    quantity: deflection
    sampling: cycles
    methods: savitsky
    keep_tags: repeated_load

  curvature:
    title: Curvature, steel bars
    quantity: curvature
    filters: {reinforcement: steel}
    sensitivity: *materials

  curvature_frp:
    title: Curvature, FRP bars
    quantity: curvature
    filters: {reinforcement: {not: steel}}
    sensitivity:
      common: {profile: common}

  cracking:
    title: Cracking load of beams
    quantity: cracking_load
    without_methods: [aci318_19, csa_a23_2014]
    notes:
      - >-
        Most methods take the cracking moment from an elastic section, so this study mainly compares
        their formulas for the concrete's tensile strength, and says little of their stiffness.
      - >-
        ACI 318-19 and CSA A23.3-14 are left out. Their two thirds and one half of the cracking
        moment are allowances for calculating deflection, and do not predict cracking.
    sensitivity: *materials

  # No dataset here has the crack widths of beams, so this study waits for yours.
  crack_width:
    title: Crack width of beams
    quantity: crack_width
    kind: beam
    sampling: readings # every width at its own load; `levels` reads curves at the load levels
    sensitivity:
      common: {profile: common}

  yield_deflection:
    title: Deflection at the yield load
    quantity: yield_deflection
    no_verdicts: >-
      The source of these tests does not define yield, so their deflections may have been read at
      different points of the curve
    sensitivity:
      common: {profile: common}
      # The bound behind this tag is one-sided, so show the figures with those tests too.
      with_above_bar_strength: {keep_tags: above_bar_strength}

  yield_load:
    title: Yield load of beams
    quantity: yield_load
    sensitivity: &with_doubtful
      with_above_bar_strength: {keep_tags: above_bar_strength}

  beam_capacity:
    title: Moment capacity of beams
    quantity: moment_capacity
    group_by: [failure_mode]
    sensitivity: *with_doubtful

  # Papers on shear divide the test by the calculation: add `ratio: observed/calculated` for that.
  # Sarkhosh's slender beams begin at a/d = 2.44 and the deep beams end at 2.502. Each set stays whole.
  shear_slender:
    <<: &shear
      quantity: shear_capacity
      trends: [d_mm, a_over_d, rho_pct]
      band_by: d_mm
      bands: [300, 600]
    title: Shear of slender beams, no stirrups
    filters:
      <<: &slender {reinforcement: steel, a_over_d: {min: 2.4}, dataset: {not: deep_beams}}
      has_stirrups: false

  # No dataset here has a slender beam with stirrups, so this study waits for yours.
  shear_slender_stirrups:
    <<: *shear
    title: Shear of slender beams with stirrups
    filters: {<<: *slender, has_stirrups: true}

  shear_short:
    <<: *shear
    title: Shear of short spans, no stirrups
    filters:
      <<: &short {reinforcement: steel, a_over_d: {max: 2.51}, dataset: {not: sarkhosh_2014}}
      has_stirrups: false

  shear_short_stirrups:
    <<: *shear
    title: Shear of short spans with stirrups
    filters: {<<: *short, has_stirrups: true}

  shear_frp:
    <<: *shear
    title: Shear of slender beams, FRP bars
    filters: {reinforcement: {not: steel}, a_over_d: {min: 2.5}}

  shear_frp_short:
    <<: *shear
    title: Shear of short spans, FRP bars
    filters: {reinforcement: {not: steel}, a_over_d: {max: 2.499}}

  ties:
    title: Ties
    kind: tie
    quantity: [cracking_load, crack_count, mean_strain, crack_width]
    sensitivity:
      common: {profile: common}
      shrinkage: {shrinkage: column}

  columns:
    title: Capacity of columns
    kind: column
    quantity: [moment_capacity, axial_capacity]
    bands: [1.5, 3.0] # all bars over the gross area
    axial_bands: [0.2, 0.5] # N/(Ac fcm)
    group_by: [shape]
    # Only the extremal criterion has these options. The codes' blocks reduce fcm by themselves.
    sensitivity:
      second_order: {options: {second_order: true}}
      reduced_strength: {options: {strength_factor: 0.85}}
      second_order_and_reduced_strength: {options: {second_order: true, strength_factor: 0.85}}
