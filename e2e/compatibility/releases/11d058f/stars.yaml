description: Synthetic stars
key:
  - id
position:
  - ra
  - dec
indexes:
  btree:
    - mag
  trigram:
    - name
principal:
  - name
  - mag
columns:
  mag:
    type: float
    unit: mag
    ucd: phot.mag
    description: A synthetic magnitude
examples:
  - name: The first star
    query: SELECT name FROM stars WHERE id = 1
