# A user's study whose columns, method ids and quantity were later taken by calcobs itself.
format: 1
papers: false
studies:
  own_columns:
    quantity: deflection
    datasets: synthetic_own_columns
    methods: gb50010
    sampling: single
  own_quantity:
    quantity: long_term_deflection
    datasets: synthetic_own_quantity
    methods: ec2_2004
