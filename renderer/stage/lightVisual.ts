import { DirectionalLight, Group, PointLight, SpotLight, Vector3, type Sphere } from 'three';
import { clamp, RADIANS, type Vec3 } from '../../core/math/scalar.ts';
import { channelIndex, propertyOf, type Item } from '../../core/scene/item.ts';
import { LIGHT_KINDS } from '../../core/scene/itemTypes.ts';
import { circle, cross, guide, loop, prism, rectangle, type Guide } from './guides.ts';
import { numberProperty, readColor, type VisualType } from './visual.ts';

const COLOR = 0xf0c674;
/** At 100 % a white matt surface that faces the light is white, at any distance. three divides by π. */
const FULL_INTENSITY = Math.PI;
/** A shadow map is a perspective picture, so it cannot cover a hemisphere. */
const WIDEST_SHADOW = 70 * RADIANS;
/** Metres along the side of a drawn cone. */
const CONE_REACH = 2;

interface Lamp {
  light: DirectionalLight | PointLight | SpotLight;
  symbol: Vec3[];
  beam?: Guide;
  update?(values: ArrayLike<number>): void;
}

function setCone(light: SpotLight, halfAngle: number, edge: number): void {
  light.angle = halfAngle * RADIANS;
  light.penumbra = clamp(edge / halfAngle, 0.001, 1);
  light.shadow.focus = Math.min(1, WIDEST_SHADOW / light.angle);
}

const LAMPS: Record<(typeof LIGHT_KINDS)[number], (item: Item) => Lamp> = {
  distant: () => ({
    light: new DirectionalLight(),
    symbol: [
      ...loop(circle(0.15, 0)),
      ...circle(0.15, 0, 6).flatMap(([x, y]): Vec3[] => [
        [x, y, 0],
        [x, y, -0.5],
      ]),
    ],
  }),
  point: () => ({ light: new PointLight(), symbol: [...loop(circle(0.12, 0)), ...cross(0.22)] }),
  spot(item) {
    const light = new SpotLight();
    const [cone, edge] = [channelIndex(item, 'ConeAngle'), channelIndex(item, 'EdgeAngle')];
    const beam = guide(
      [...loop(circle(1, -1)), ...circle(1, -1, 4).flatMap((rim): Vec3[] => [[0, 0, 0], rim])],
      COLOR,
      0.4,
    );
    return {
      light,
      beam,
      symbol: prism(circle(0.06, 0, 8), circle(0.2, -0.4, 8)),
      update(values) {
        setCone(light, values[cone], values[edge]);
        const radius = Math.sin(light.angle);
        beam.scale.set(radius, radius, Math.max(Math.cos(light.angle), 0.001)).multiplyScalar(CONE_REACH);
      },
    };
  },
  // three's own area light falls off and casts no shadow. This one lights all before it; its size softens its shadow.
  area(item) {
    const light = new SpotLight();
    const [width, height] = [numberProperty(item, 'Width'), numberProperty(item, 'Height')];
    setCone(light, 90, 90);
    light.shadow.radius = clamp(2 * (width + height), 1, 10);
    return { light, symbol: [...loop(rectangle(width / 2, height / 2, 0)), [0, 0, 0], [0, 0, -0.5]] };
  },
};

const centre = new Vector3();

/** A shadow map has few pixels and little depth to spare, so it is spent where the casters are. */
function fitShadow(light: Lamp['light'], holder: Group, casters: Sphere): void {
  const radius = Math.max(casters.radius, 0.01);
  holder.worldToLocal(centre.copy(casters.center));
  if (light instanceof DirectionalLight) {
    light.position.copy(centre).z += radius;
    Object.assign(light.shadow.camera, { left: -radius, right: radius, top: radius, bottom: -radius, near: 0 });
  } else {
    light.shadow.camera.near = Math.max(0.1, (centre.length() - radius) / 4);
  }
  light.shadow.camera.far = centre.length() + radius * 20;
  light.shadow.camera.updateProjectionMatrix();
}

export const lightVisual: VisualType = {
  type: 'light',
  create(item) {
    const lamp = LAMPS[LIGHT_KINDS.find((kind) => kind === propertyOf(item, 'Kind')) ?? 'distant'](item);
    const { light } = lamp;
    const intensity = channelIndex(item, 'Intensity');
    light.position.set(0, 0, 0);
    if ('decay' in light) light.decay = 0;
    if ('target' in light) light.add(light.target.translateZ(-1));
    light.castShadow = propertyOf(item, 'Shadows') === true;
    light.shadow.mapSize.setScalar(light instanceof PointLight ? 512 : 1024);
    light.shadow.radius = Math.max(light.shadow.radius, 2.5);
    light.shadow.normalBias = 0.03;
    const object = new Group().add(light, guide(lamp.symbol, COLOR, 0.8));
    if (lamp.beam) object.add(lamp.beam);
    return {
      object,
      rigid: true,
      affectsShadows: light.castShadow,
      update(values) {
        readColor(light.color, item, values);
        light.intensity = values[intensity] * FULL_INTENSITY;
        lamp.update?.(values);
      },
      fitShadow: (casters) => fitShadow(light, object, casters),
    };
  },
};
