"""Installs the add-on, follows what arrives, and prints where the camera ends up."""

import json
import select
import socket
import sys

import bpy

bpy.ops.preferences.addon_install(filepath=sys.argv[-1])
bpy.ops.preferences.addon_enable(module="backlot_live")
link = sys.modules["backlot_live"].link
scene = bpy.context.scene
scene.backlot.follow_frame = True

with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as holder:
    holder.bind(("127.0.0.1", 0))
    scene.backlot.port = holder.getsockname()[1]
    refusal = None
    try:
        bpy.ops.backlot.start()
    except RuntimeError as error:
        refusal = str(error)

bpy.ops.backlot.start()
host, port = link.socket.getsockname()
timers = [bpy.app.timers.is_registered(link.timer)]
print("PORT", port, flush=True)
# Timers do not run in the background.
while "following" not in link.status and select.select([link.socket], [], [], 30)[0]:
    link.poll()

bpy.context.view_layer.update()
matrix, lens = scene.camera.matrix_world, scene.camera.data
bpy.ops.backlot.stop()
timers.append(bpy.app.timers.is_registered(link.timer))
result = {
    "host": host,
    "refusal": refusal,
    "timers": timers,
    "position": list(matrix.translation),
    "up": list(matrix.col[1].xyz),
    "forward": list(-matrix.col[2].xyz),
    "lens": [lens.lens, lens.sensor_width, lens.sensor_height, lens.dof.focus_distance, lens.dof.aperture_fstop],
    "frame": scene.frame_current,
}
bpy.ops.preferences.addon_disable(module="backlot_live")
print("RESULT", json.dumps(result), flush=True)
