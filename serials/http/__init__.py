"""The HTTP plumbing that the REST interface (`api`) and the pages (`web`) share.

Start with `context`, which gives a view its transaction and its language. The other modules each
do one job around a request: statuses for errors, uploads, downloads, logs, metrics, proxies, and
the server of `serials serve`.
"""
