"""Parts of the Motifs page."""
