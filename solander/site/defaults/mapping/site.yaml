process: standard
form: standard
