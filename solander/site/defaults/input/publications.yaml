metadata: dc.relation.publication
widget: link
label: Publications that use it
repeatable: true
