"""Checks the manifests against the Kubernetes API, and runs the container's command as they would.

Usage: check_manifests.py DISTRIBUTION SECRETS

DISTRIBUTION is the unpacked archive, which stands for the image's /opt/malleable. SECRETS stands
for /etc/malleable, and also holds ca.pem. grpcurl and grpc-health-probe must be on PATH.
"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import kubernetes_validate
import yaml

DEPLOY = Path(__file__).parent
KUBERNETES_VERSION = "1.34"
PORT_VARIABLES = ["MALLEABLE_PORT", "MALLEABLE_HTTP_PORT", "MALLEABLE_HEALTH_PORT"]


def require(condition: object, fault: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {fault}")


def load_manifests() -> dict[str, Any]:
    manifests = {}
    for file in sorted((DEPLOY / "kubernetes").glob("*.yaml")):
        manifest = yaml.safe_load(file.read_text())
        kubernetes_validate.validate(manifest, KUBERNETES_VERSION, strict=True)
        manifests[manifest["kind"]] = manifest
    return manifests


def check_references(manifests: dict[str, Any], container: Any, variables: dict[str, str]) -> None:
    deployment = manifests["Deployment"]
    labels = deployment["spec"]["template"]["metadata"]["labels"]
    service = manifests["Service"]["spec"]
    require(service["selector"] == labels, "the Service selects other pods")
    budget = manifests["PodDisruptionBudget"]["spec"]
    require(budget["selector"]["matchLabels"] == labels, "the budget selects other pods")
    target = manifests["HorizontalPodAutoscaler"]["spec"]["scaleTargetRef"]
    require(target["name"] == deployment["metadata"]["name"], "the autoscaler has another target")
    names = {port["name"] for port in container["ports"]}
    require({port["targetPort"] for port in service["ports"]} <= names, "a port has no target")
    for probe in ("startupProbe", "readinessProbe", "livenessProbe"):
        port = str(container[probe]["grpc"]["port"])
        require(port == variables["MALLEABLE_HEALTH_PORT"], f"{probe} is not on the health port")


def output_of(*command: str) -> str:
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    require(done.returncode == 0, f"{command[0]}: {done.stdout}{done.stderr}")
    return done.stdout


def check_variables(executable: str, variables: dict[str, str]) -> None:
    """The server ignores a variable that it does not know, so a misspelt one must be found here."""
    usage = output_of(executable, "serve", "--help")
    for name in variables.keys() - {"JAVA_OPTS"}:
        flag = name.replace("MALLEABLE_", "--").replace("_", "-").lower()
        require(f"{flag}=" in usage, f"{name} is no flag of serve")


def use_with_standard_tools(grpc: str, health: str, secrets: Path) -> None:
    ca = str(secrets / "ca.pem")
    output_of("grpc-health-probe", f"-addr={health}", "-connect-timeout=30s", "-rpc-timeout=30s")
    tls = ["-tls", f"-tls-ca-cert={ca}", "-tls-server-name=localhost"]
    output_of(
        "grpc-health-probe", f"-addr={grpc}", *tls, "-connect-timeout=30s", "-rpc-timeout=30s"
    )

    token = (secrets / "token/token").read_text().strip()
    grpcurl = ["grpcurl", f"-cacert={ca}", "-authority=localhost"]
    grpcurl += ["-H", f"authorization: Bearer {token}"]
    require("malleable.v1.SolverService" in output_of(*grpcurl, grpc, "list"), "no reflection")
    request = {
        "tasks": [{"id": "a", "workload": 10, "parallelism": 5, "deadline": 2}],
        "minimizeMachines": {},
    }
    answer = output_of(
        *grpcurl, "-d", json.dumps(request), grpc, "malleable.v1.SolverService/Solve"
    )
    require(json.loads(answer)["result"]["machines"] == "5", f"grpcurl got {answer}")


def run_container_command(command: list[str], variables: dict[str, str], secrets: Path) -> None:
    # A check stays on loopback and on free ports.
    local = variables | {"MALLEABLE_HOST": "127.0.0.1"} | dict.fromkeys(PORT_VARIABLES, "0")
    local |= {name: os.environ[name] for name in ("PATH", "JAVA_HOME") if name in os.environ}
    with subprocess.Popen(command, env=local, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            lines = [server.stdout.readline().split() for _ in range(3)]
            require(all(lines), "the server did not start")
            use_with_standard_tools(lines[0][-1], lines[2][-1], secrets)
            server.terminate()
            require(server.wait(timeout=60) == 0, "SIGTERM did not end the server cleanly")
        finally:
            server.kill()


def main(distribution: str, secrets: str) -> None:
    def localised(text: str) -> str:
        return text.replace("/opt/malleable", distribution).replace("/etc/malleable", secrets)

    manifests = load_manifests()
    (container,) = manifests["Deployment"]["spec"]["template"]["spec"]["containers"]
    image = (DEPLOY / "Containerfile").read_text()
    variables = dict(re.findall(r'^ENV (\w+)="(.*)"$', image, re.MULTILINE))
    variables |= {entry["name"]: localised(entry["value"]) for entry in container["env"]}
    (entry_point,) = re.findall(r"^ENTRYPOINT (.*)$", image, re.MULTILINE)
    command = [localised(word) for word in json.loads(entry_point)]

    check_references(manifests, container, variables)
    check_variables(command[0], variables)
    run_container_command(command, variables, Path(secrets))
    print(f"{len(manifests)} manifests are valid, and the container's command serves.")


if __name__ == "__main__":
    main(*sys.argv[1:])
