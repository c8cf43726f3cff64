"""Private: the checked graph, exact weights, results and errors that every other part builds on."""
