# Run it with: calcobs run examples/frp_shear
format: 1
remote: true # frp_shear is a remote dataset
papers: false

studies:
  shear:
    title: Shear of FRP beams without stirrups
    quantity: shear_capacity
    filters: {a_over_d: {min: 2.5}}
    sensitivity:
      with_repeats: {keep_tags: duplicate}
