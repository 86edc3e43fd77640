metadata: dc.type
widget: select
label: Type
choices: publication-coar-types
