"""A spelling checker for bookings: is an ordinary booking one slip away from this one?

Each kind of slip proposes corrections, calls witnesses on them, and words its reason.
"""
