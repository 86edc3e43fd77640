metadata: dc.language.iso
widget: select
label: Language
choices: common_iso_languages
