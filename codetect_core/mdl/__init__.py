"""The method of Nguyen, Liang and Akoglu (2023), and nothing else.

With the paper open, read the modules in this order. Each imports only from those before it.

    shapes       section 3      graphs, components and motifs
    encoding     section 4      bits of an integer, a motif and a node set: equations 4 and 6
    occurrences  section 5.1    the simple occurrences of a component
    overlap      section 5.1.2  their degrees in the occurrence graph: equation 15
    greedy       section 5.1    the independent set: algorithm 4, and equation 16 with weights
    cover        section 5.1    step 1 for one component
    table        section 4      codes, and a graph in them: equations 2, 3 and 5, algorithm 2
    census                      graphs that are alike, so that each step runs once for them all
    gains        section 5.2    what a candidate would change in equation 1
    search       section 5.2    step 2: algorithm 5
    code_length  section 4.2    the anomaly score: equation 8
    pool                        step 1 on every core

docs/method.md lists the points that the paper leaves open. The modules up to `table` use the
standard library alone, so that the pool's workers start fast.
"""
