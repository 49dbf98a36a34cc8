description: Synthetic stars
key: [id]
position: [ra, dec]
indexes:
  btree: [mag]
  trigram: [name]
principal: [name, mag]
columns:
  id: {type: int}
  name: {type: text}
  ra: {type: double, unit: deg, ucd: pos.eq.ra;meta.main}
  dec: {type: double, unit: deg, ucd: pos.eq.dec;meta.main}
  mag: {type: float, unit: mag, ucd: phot.mag, description: A synthetic magnitude}
  seen: {type: timestamp}
examples:
  - name: The first star
    query: SELECT name FROM stars WHERE id = 1
