"""
Algorithms on plain values, free of xDSL.

A module that follows a paper names it. The modules beside the folders are helpers that they share.
"""
