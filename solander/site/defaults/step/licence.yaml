type: licence
heading: Licence
scope: deposit
