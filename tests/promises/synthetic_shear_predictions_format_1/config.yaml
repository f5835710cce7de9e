# A user's own quantity shear_capacity, which has no method: its results come from a file.
format: 1
papers: false
studies:
  outside:
    quantity: shear_capacity
    methods: [{id: csct, predictions: model.csv}]
    filters: {a_over_d: {min: 2.5}}
  beside_all:
    quantity: shear_capacity
    methods: [all, {id: csct, predictions: model.csv}]
