"""What all the services share: the transaction, who is acting, derived data and paging."""
