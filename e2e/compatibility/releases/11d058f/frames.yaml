description: Synthetic frames
files:
  column: file
  root: files
embargo:
  date: day
  months: months
  program: program
obscore:
  dataproduct_type: "'image'"
  calib_level: 1
  obs_id: id
  s_fov: 0.5
