"""A Prefect server, as its REST API shows it."""

from contextlib import suppress

import httpx

from tests.nights.helpers import environment, wait_until


class Api:
    def __init__(self, url, home):
        self.url = url
        self.env = environment(home, PREFECT_API_URL=url, PREFECT_WORKER_QUERY_SECONDS="1")

    def call(self, method, path, **body):
        def ask():
            answer = httpx.request(method, self.url + path, json=body, timeout=60, trust_env=False)
            # 503 is "try again": the server's SQLite is busy. Prefect's own client does the same.
            return answer.status_code != 503 and [answer.raise_for_status().text and answer.json()]

        return wait_until(ask, path)[0]

    def find(self, kind, **filters):
        return self.call("POST", f"/{kind}/filter", **filters)

    def deployments(self, pool=None):
        found = self.find("deployments", work_pools=pool and {"name": {"any_": [pool]}})
        return {(each["entrypoint"].split(".")[-1], each["name"]): each for each in found}

    def start(self, deployment, **parameters):
        path = f"/deployments/{deployment['id']}/create_flow_run"
        return self.call("POST", path, parameters=parameters)["id"]

    def state(self, run):
        return self.call("GET", f"/flow_runs/{run}")["state"]

    def repeats(self, run):
        name = self.call("GET", f"/flow_runs/{run}")["name"]
        return self.find("flow_runs", flow_runs={"name": {"any_": [f"{name} again"]}})

    def ending(self, run):
        ends = "COMPLETED", "FAILED", "CRASHED"
        wait_until(lambda: self.state(run)["type"] in ends, "a flow run to end")
        return self.state(run)["type"]

    def is_up(self):
        with suppress(httpx.HTTPError):
            return self.call("GET", "/health")
