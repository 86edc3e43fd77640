label: Depositor
functions: [deposit]
