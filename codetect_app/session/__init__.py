"""What outlives one run of a page: background jobs, drafts and open analyses."""
