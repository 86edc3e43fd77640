metadata: dc.coverage.spatial
widget: tags
label: Places covered
hint: Put semicolons between them.
options:
  separators: ;؛；
repeatable: true
