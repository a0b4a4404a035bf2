"""What every use case stands on: the transaction, the actor, derived data and paging."""
