"""Runs inside Blender for blender.ts: imports files with Blender's own importers and samples what they made."""
import json
import math
import sys

import addon_utils
import bpy
from mathutils import Matrix

TO_Y_UP = Matrix.Rotation(-math.pi / 2, 4, 'X')


def load(file):
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.context.scene.render.fps = file.get('fps', 24)
    path = file['path']
    if path.endswith('.fbx'):
        bpy.ops.import_scene.fbx(filepath=path, anim_offset=0)
    elif path.endswith('.chan'):
        addon_utils.enable('io_anim_nuke_chan')
        bpy.ops.object.camera_add()
        width, height = file['sensor']
        bpy.ops.import_scene.import_chan(filepath=path, rotation_order='ZXY', sensor_width=width, sensor_height=height)
    else:
        bpy.ops.import_scene.gltf(filepath=path)


def sample(thing):
    world = TO_Y_UP @ thing.matrix_world
    data = thing.data
    found = {'type': thing.type, 'parent': thing.parent and thing.parent.name, 'world': [list(row) for row in world]}
    if thing.type == 'CAMERA':
        found.update(verticalFov=math.degrees(data.angle_y), horizontalFov=math.degrees(data.angle_x))
        # The picture's edges at a distance of 1: left, bottom, right and top.
        corners = [corner / -corner.z for corner in data.view_frame(scene=bpy.context.scene)]
        found.update(
            edges=[pick(corner[axis] for corner in corners) for pick in (min, max) for axis in range(2)],
            focus=data.dof.focus_distance,
            shift=[data.shift_x, data.shift_y],
            fStop=thing.get('fStop'),
        )
    elif thing.type == 'LIGHT':
        found.update(kind=data.type, color=list(data.color), cone=math.degrees(getattr(data, 'spot_size', 0)))
    elif thing.type == 'MESH':
        bent = thing.evaluated_get(bpy.context.evaluated_depsgraph_get()).data
        points = [world @ vertex.co for vertex in bent.vertices]
        found.update(
            bounds=[pick(point[axis] for point in points) for pick in (min, max) for axis in range(3)],
            triangles=sum(len(polygon.vertices) - 2 for polygon in data.polygons),
        )
    return found


def read(file):
    load(file)
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = file.get('size', (1920, 1080))
    samples = {thing.name: [] for thing in scene.objects}
    for frame in file['frames']:
        scene.frame_set(frame)
        for thing in scene.objects:
            samples[thing.name].append(sample(thing))
    return samples


request, answer = sys.argv[sys.argv.index('--') + 1:]
with open(request, encoding='utf-8') as source, open(answer, 'w', encoding='utf-8') as target:
    json.dump([read(file) for file in json.load(source)], target)
