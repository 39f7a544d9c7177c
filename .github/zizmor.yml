rules:
  # The setup action is taken from the checkout on purpose: it is the same commit that each job then runs.
  self-repository:
    disable: true
