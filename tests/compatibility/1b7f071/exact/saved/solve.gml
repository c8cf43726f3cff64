graph [
  directed 0
  node [ id 0 label "e" ]
  node [ id 1 label "007" ]
  node [ id 2 label "f g" ]
  node [ id 3 label "h" ]
  edge [ source 0 target 1 weight 2.5 ]
  edge [ source 0 target 2 weight 2.0 ]
  edge [ source 0 target 3 weight 3.0 ]
  edge [ source 1 target 2 weight 3.0 ]
  edge [ source 1 target 3 weight 2.0 ]
  edge [ source 2 target 3 weight 4.0 ]
]
