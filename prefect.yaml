# For `prefect deploy --all`: every merchant in one nightly run, on the work pool `recsub`.
# RECSUB_WORKSPACE is the workspace's path on the workers. Without it, that is this file's folder.
# `recsub deploy` needs no such file, and gives each merchant its own schedule and time zone.
name: recsub

definitions:
  pool: &pool
    name: recsub

deployments:
  - name: all-merchants
    entrypoint: recsub.flows.nightly.nightly
    work_pool: *pool
    parameters:
      workspace: "{{ $RECSUB_WORKSPACE }}"
    schedules:
      - cron: "30 2 * * *"
        timezone: UTC
        slug: nightly
        parameters:
          scheduled: true

  - name: backfill
    entrypoint: recsub.flows.backfill.backfill
    work_pool: *pool
    parameters:
      workspace: "{{ $RECSUB_WORKSPACE }}"

  - name: watch
    entrypoint: recsub.flows.watch.watch
    work_pool: *pool
    parameters:
      workspace: "{{ $RECSUB_WORKSPACE }}"
    schedules:
      - cron: "*/10 * * * *"
        slug: watch
