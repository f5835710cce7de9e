# A user's studies of shear, stored before calcobs had that quantity, its columns or its methods.
format: 1
papers: false
studies:
  own_methods:
    quantity: shear_capacity
    options: {coefficient: 0.2, caps: false}
  filtered:
    quantity: shear_capacity
    methods: [ec2_2004, Zsutty]
    filters: {a_over_d: {min: 2.5}, has_stirrups: "no"}
