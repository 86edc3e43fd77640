type: questions
heading: Questions
scope: deposit
