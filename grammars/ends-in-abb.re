# Words that end in abb: from expression to NFA, DFA and minimal DFA
# word: aabb
regex: (a|b)*abb
