metadata: dc.description.abstract
widget: textarea
label: Abstract
