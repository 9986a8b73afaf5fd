"""What the wording of a subject heading tells: which genre it names, or that it names no subject at all."""
