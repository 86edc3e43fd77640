metadata: dc.identifier
widget: qualifier
label: Identifiers
hint: Numbers or codes that the work already has.
choices: identifier_kinds
repeatable: true
