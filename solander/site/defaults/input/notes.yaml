metadata: dc.description
widget: textarea
label: Notes
hint: Anything else that readers should know.
