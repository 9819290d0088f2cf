"""Why a graph deserves a look: scores against the other graphs, and their reasons."""
