import os

os.environ["QDK_PYTHON_TELEMETRY"] = "none"
