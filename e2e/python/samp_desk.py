"""A user's desktop: astropy's SAMP hub, and tools that load the tables they are sent.

It refuses the first page that asks, and allows the later ones. Each loaded table is a line of JSON.
The tool "Broken" replies with an error, and "Frozen" never replies.
"""
import io
import json
import time
import urllib.request

from astropy.samp import SAMPHubServer, SAMPIntegratedClient, WebProfileDialog, conf
from astropy.table import Table
from astropy.utils import data

from tables import plain

# The hub would otherwise try a public host, to learn whether it is online.
conf.use_internet = False
data.conf.allow_internet = False


class User(WebProfileDialog):
    was_asked = False

    def show_dialog(self, *_):
        (self.consent if self.was_asked else self.reject)()
        self.was_asked = True


def start_tool(hub, name):
    tool = SAMPIntegratedClient(name=name, addr="127.0.0.1")
    tool.connect(hub)

    def load(private_key, sender, message, mtype, parameters, extra):
        # astropy's hub passes a call on before it waits for the reply, and drops one that comes sooner.
        while message not in hub._sync_msg_ids_heap:
            time.sleep(0.01)
        if name == "Frozen":
            return
        if name == "Broken":
            tool.ereply(message, "samp.error", error={"samp.errortxt": "Out of memory."})
            return
        with urllib.request.urlopen(parameters["url"]) as response:
            table = Table.read(io.BytesIO(response.read()), format="votable")
        # Each tool has its own thread, and print would write the line break apart.
        print(json.dumps({"tool": name, **plain(table)}) + "\n", end="", flush=True)
        tool.ereply(message, "samp.ok", result={})

    tool.bind_receive_call("table.load.votable", load)


user = User()
hub = SAMPHubServer(addr="127.0.0.1", lockfile="samp.lock", web_profile_dialog=user)
hub.start()
# With the port taken, the page would talk to somebody else's hub.
if not hub._web_profile:
    hub.stop()
    raise SystemExit("Another SAMP hub is running. Close it for this test.")
for name in ["topcat", "Aladin", "Broken", "Frozen"]:
    start_tool(hub, name)
print("ready", flush=True)
while True:
    user.handle_queue()
    time.sleep(0.02)
