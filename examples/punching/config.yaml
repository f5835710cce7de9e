# Run it with: calcobs run examples/punching
format: 1
remote: true # siburg_punching is downloaded on the first run
papers: false

studies:
  punching:
    title: Punching of slabs without shear reinforcement
    kind: slab
    quantity: punching_capacity
    band_by: d_mm # by the effective depth, to show the size effect
    bands: [100, 200]
    group_by: [column_shape]
