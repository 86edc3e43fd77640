metadata: dcterms.dateAccepted
widget: date
label: Date accepted
