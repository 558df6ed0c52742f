/** `WaterColumn` in Python. A test runs the two side by side. */
export const PYTHON_PHYSICS = `class Tank:
    """The water in its layers. \`start\` is one temperature, or one for each layer."""

    def __init__(self, start):
        count = len(EDGES) - 1
        self.layers = [float(start)] * count if isinstance(start, (int, float)) else list(start)
        if len(self.layers) != count:
            raise ValueError("The tank has %d layers, not %d." % (count, len(self.layers)))
        self.wall = list(self.layers)
        self.thickness = [top - bottom for bottom, top in zip(EDGES, EDGES[1:])]
        self.capacity = [VOLUME * rc * share for share in self.thickness]
        self.loss = [UA * (1 - topCapShare - bottomCapShare) * share for share in self.thickness]
        self.loss[0] += UA * bottomCapShare
        self.loss[-1] += UA * topCapShare

    def temperature_at(self, height):
        """Between the centres of the layers."""
        i = 0
        while i < len(EDGES) - 3 and 2 * height > EDGES[i + 1] + EDGES[i + 2]:
            i += 1
        share = (2 * height - EDGES[i] - EDGES[i + 1]) / (EDGES[i + 2] - EDGES[i])
        return self.layers[i] + min(1.0, max(0.0, share)) * (self.layers[i + 1] - self.layers[i])

    def probes(self):
        return [self.temperature_at(height) for _, height in PROBES]

    def outlet(self):
        return self.layers[-1]

    def mean(self):
        return sum(value * share for value, share in zip(self.layers, self.thickness))

    def step(self, dt, power=None, T_a=ROOM, T_i=INLET, flow_L_min=0.0):
        """Holds the inputs for dt seconds, best 60 or fewer. \`power\` has the watts of each of SOURCES."""
        power = [0.0] * len(SOURCES) if power is None else power
        if len(power) != len(SOURCES):
            raise ValueError("The tank has %d sources, not %d." % (len(SOURCES), len(power)))
        draw = max(0.0, flow_L_min) / 60000.0 * rc
        lift = draw * dt / (VOLUME * rc)
        parts = max(1, math.ceil(lift * len(self.layers) / LARGEST_LIFT))
        faces = self._conductances(power, draw)
        for _ in range(parts):
            if max(power, default=0) > 0:
                self._heat(dt / parts / 2, power, T_a)
            self._lift(lift / parts / 2, T_i)
            self._warm_wall(dt / parts)
            self._conduct(dt / parts, faces, T_a)
            self._lift(lift / parts / 2, T_i)
            self._heat(dt / parts / 2, power, T_a)

    def _conductances(self, power, draw):
        """W/K across the floor of each layer, and across the lid."""
        faces = [0.0] * len(EDGES)
        for face in range(1, len(self.layers)):
            jet = inletMixingDepth * math.exp(-EDGES[face] / inletMixingDepth) if inletMixingDepth > 0 else 0.0
            total = axialWPerK + draw * (jet + drawDispersion)
            for source, watts in zip(SOURCES, power):
                if watts > STIRS_FROM_W and face <= source.get("layer", 0):
                    total += stirringWPerK * math.exp((EDGES[face] - EDGES[source["layer"]]) / stirringDepth)
            faces[face] = total / ((EDGES[face + 1] - EDGES[face - 1]) / 2)
        return faces

    def _heat(self, dt, power, T_a):
        running = [(source, watts) for source, watts in zip(SOURCES, power) if watts > 0]
        for source, watts in running:
            if "layer" in source:
                self.layers[source["layer"]] += watts * dt / self.capacity[source["layer"]]
                continue
            low, high = source["span"]
            shares = [max(0.0, min(top, high) - max(floor, low)) / (high - low) for floor, top in zip(EDGES, EDGES[1:])]
            water = sum(share * value for share, value in zip(shares, self.layers))
            heat = cop(source, water, T_a) * max(0.0, watts - source["standby_W"]) * dt
            for i, share in enumerate(shares):
                self.layers[i] += share * heat / self.capacity[i]
        self._mix_inversions()
        for source, watts in running:
            if "layer" in source and entrainmentShare > 0:
                self._entrain(source["layer"], entrainmentShare * watts * dt)

    def _mix_inversions(self):
        """Pools neighbours until none is warmer than the one above it."""
        pools = []
        for capacity, value in zip(self.capacity, self.layers):
            heat, count = capacity * value, 1
            while pools and pools[-1][0] * capacity > heat * pools[-1][1]:
                below = pools.pop()
                heat, capacity, count = heat + below[0], capacity + below[1], count + below[2]
            pools.append((heat, capacity, count))
        self.layers = [heat / capacity for heat, capacity, count in pools for _ in range(count)]

    def _entrain(self, layer, budget):
        """The mixed water above an element eats into the warmer water over it."""
        mixed, capacity, above = self.layers[layer], self.capacity[layer], layer + 1
        while above < len(self.layers):
            pair = capacity * self.capacity[above] / (capacity + self.capacity[above])
            moved = min(budget, pair * (self.layers[above] - mixed))
            mixed += moved / capacity
            self.layers[above] -= moved / self.capacity[above]
            budget -= moved
            if budget <= 0:
                break
            capacity += self.capacity[above]
            above += 1
        self.layers[layer:above] = [mixed] * (above - layer)

    def _lift(self, height, T_i):
        """Plug flow, with a limited straight line in each layer so that a front stays sharp."""
        if height <= 0:
            return
        layers, thickness = self.layers, self.thickness
        slopes = [0.0] * len(layers)
        for i in range(1, len(layers) - 1):
            below, above = layers[i] - layers[i - 1], layers[i + 1] - layers[i]
            if below * above > 0:
                central = 2 * (below + above) / (EDGES[i + 2] + EDGES[i + 1] - EDGES[i] - EDGES[i - 1])
                steepest = 2 * min(abs(below), abs(above)) / thickness[i]
                slopes[i] = math.copysign(min(abs(central), steepest), central)
        crossing = []
        for face in range(len(EDGES)):
            left, heat, i = height, 0.0, face - 1
            while i >= 0 and left > 0:
                taken = min(left, thickness[i])
                heat += taken * (layers[i] + slopes[i] * (thickness[i] - taken) / 2)
                left, i = left - taken, i - 1
            crossing.append(heat + left * T_i)
        for i in range(len(layers)):
            layers[i] += (crossing[i] - crossing[i + 1]) / thickness[i]

    def _warm_wall(self, dt):
        kept = math.exp(-dt * (1 + wallShare) / wallLagS) if wallLagS > 0 else 0.0
        for i, value in enumerate(self.layers):
            rise = (1 - kept) / (1 + wallShare) * (value - self.wall[i])
            self.wall[i] += rise
            self.layers[i] -= wallShare * rise

    def _conduct(self, dt, faces, T_a):
        """Crank-Nicolson, leaning towards backward Euler at any face where it would ring."""
        layers, capacity, count = self.layers, self.capacity, len(self.layers)
        explicit = [0.0] * (count + 1)
        for i in range(1, count):
            explicit[i] = min(dt * faces[i], 0.9 * capacity[i - 1], 0.9 * capacity[i]) / 2
        implicit = [dt * face - part for face, part in zip(faces, explicit)]
        pivots, sweep = [], []
        pivot = carried = from_below = 0.0
        for i in range(count):
            diagonal = capacity[i] + dt * self.loss[i] / 2 + implicit[i] + implicit[i + 1]
            pivot = 1 / (diagonal - implicit[i] ** 2 * pivot)
            upward = explicit[i + 1] * (layers[i] - layers[i + 1]) if i + 1 < count else 0.0
            heat = capacity[i] * layers[i] + dt * self.loss[i] * (T_a - layers[i] / 2) + from_below - upward
            carried, from_below = (heat + implicit[i] * carried) * pivot, upward
            pivots.append(pivot)
            sweep.append(carried)
        above = 0.0
        for i in reversed(range(count)):
            above = layers[i] = sweep[i] + implicit[i + 1] * pivots[i] * above
`;
