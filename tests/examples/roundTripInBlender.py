"""Sends a scene, waits for a take, fetches it, and sends the changed scene. It goes on at each line that it is given."""

import json
import math
import sys

import bpy
from mathutils import Vector

addon, folder = sys.argv[-2:]
bpy.ops.preferences.addon_install(filepath=addon)
bpy.ops.preferences.addon_enable(module="backlot_live")
scene, cube, camera = bpy.context.scene, bpy.data.objects["Cube"], bpy.data.objects["Camera"]


def step(name, result):
    print(f"\n{name} {json.dumps(result)}", flush=True)
    sys.stdin.readline()


scene.backlot.settings_folder = f"{folder}/nowhere"
try:
    bpy.ops.backlot.get_take()
except RuntimeError as error:
    refusal = str(error)
scene.backlot.settings_folder = f"{folder}/config"
scene.render.fps, scene.render.fps_base = 24, 1.001
scene.render.resolution_x, scene.render.resolution_y = 1080, 1920
camera.data.lens, camera.data.shift_y, camera.data.dof.focus_distance, camera.data.dof.aperture_fstop = 30, 0.1, 7, 2
camera.parent = cube
for frame, x in ((1001, 0), (1011, 5)):
    cube.location.x = x
    cube.keyframe_insert("location", frame=frame)
scene.frame_start, scene.frame_end = 1001, 1011
bpy.ops.wm.save_as_mainfile(filepath=f"{folder}/set.blend")
bpy.ops.backlot.send_scene()
step("SENT", {"refusal": refusal, "fov": math.degrees(2 * math.atan(18 / 30))})

scene.render.fps, scene.render.fps_base = 30, 1
bpy.ops.backlot.get_take()
poses = []
for frame in (1003, 1009):
    scene.frame_set(frame)
    forward = camera.matrix_world.to_3x3() @ Vector((0, 0, -1))
    poses.append([*camera.matrix_world.translation, *forward, camera.data.lens])
lens = camera.data
kept = [lens.sensor_fit, lens.sensor_width, lens.shift_y, lens.dof.focus_distance, lens.dof.aperture_fstop]
step("GOT", {"rate": scene.render.fps / scene.render.fps_base, "poses": poses, "lens": kept})

cube.data.vertices[0].co.z = 4
bpy.ops.backlot.send_scene()
step("AGAIN", None)
