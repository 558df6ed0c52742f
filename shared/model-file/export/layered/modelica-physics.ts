/** `WaterColumn` as Modelica functions, for a package that defines `n`, `edges`, `rc` and the record `Parameters`. */
export const MODELICA_PHYSICS = `  function temperatureAt "Between the centres of the layers"
    input Real T[n];
    input Real height;
    output Real value;
  protected
    Integer i = 1;
  algorithm
    while i < n - 1 and 2*height > edges[i + 1] + edges[i + 2] loop
      i := i + 1;
    end while;
    value := T[i] + min(1, max(0, (2*height - edges[i] - edges[i + 1])/(edges[i + 2] - edges[i])))*(T[i + 1] - T[i]);
  end temperatureAt;

  function mixInversions "Pools neighbours until none is warmer than the one above it"
    input Real before[n];
    output Real T[n];
  protected
    Real heat[n], share[n];
    Integer first[n + 1];
    Integer top = 0;
  algorithm
    for i in 1:n loop
      top := top + 1;
      heat[top] := thickness[i]*before[i];
      share[top] := thickness[i];
      first[top] := i;
      while top > 1 and heat[max(1, top - 1)]*share[top] > heat[top]*share[max(1, top - 1)] loop
        top := top - 1;
        heat[top] := heat[top] + heat[top + 1];
        share[top] := share[top] + share[top + 1];
      end while;
    end for;
    first[top + 1] := n + 1;
    for pool in 1:top loop
      for i in first[pool]:first[pool + 1] - 1 loop
        T[i] := heat[pool]/share[pool];
      end for;
    end for;
  end mixInversions;

  function entrain "The mixed water above an element eats into the warmer water over it"
    input Real before[n];
    input Integer layer;
    input Real budget "Kelvins of the whole tank";
    output Real T[n] = before;
  protected
    Real mixed = before[layer], share = thickness[layer], left = budget, moved;
    Integer above = layer + 1;
  algorithm
    while above <= n loop
      moved := min(left, share*thickness[above]/(share + thickness[above])*(T[above] - mixed));
      mixed := mixed + moved/share;
      T[above] := T[above] - moved/thickness[above];
      left := left - moved;
      if left <= 0 then
        break;
      end if;
      share := share + thickness[above];
      above := above + 1;
    end while;
    for i in layer:above - 1 loop
      T[i] := mixed;
    end for;
  end entrain;

  function heat "Each source's heat over dt, then buoyancy"
    input Parameters p;
    input Real before[n];
    input Real dt, P[nSources], T_a;
    output Real T[n] = before;
  protected
    Real shares[n], cop;
  algorithm
    for s in 1:nSources loop
      if P[s] > 0 and sourceLayer[s] > 0 then
        T[sourceLayer[s]] := T[sourceLayer[s]] + P[s]*dt/(p.V*rc*thickness[sourceLayer[s]]);
      elseif P[s] > 0 then
        for i in 1:n loop
          shares[i] := max(0, min(edges[i + 1], p.spanTop) - max(edges[i], p.spanBottom))/(p.spanTop - p.spanBottom);
        end for;
        cop := max(0, p.cop + p.copPerWaterK*(shares*T - copWaterC) + p.copPerAirK*(T_a - copAirC));
        for i in 1:n loop
          T[i] := T[i] + shares[i]*cop*max(0, P[s] - p.standbyW)*dt/(p.V*rc*thickness[i]);
        end for;
      end if;
    end for;
    T := mixInversions(T);
    for s in 1:nSources loop
      if P[s] > 0 and sourceLayer[s] > 0 and p.entrainmentShare > 0 then
        T := entrain(T, sourceLayer[s], p.entrainmentShare*P[s]*dt/(p.V*rc));
      end if;
    end for;
  end heat;

  function lift "Plug flow, with a limited straight line in each layer so that a front stays sharp"
    input Real before[n];
    input Real height, T_i;
    output Real T[n];
  protected
    Real slope[n] = zeros(n);
    Real crossing[n + 1], below, above, central, left, taken;
    Integer layer;
  algorithm
    for i in 2:n - 1 loop
      below := before[i] - before[i - 1];
      above := before[i + 1] - before[i];
      central := 2*(below + above)/(edges[i + 2] + edges[i + 1] - edges[i] - edges[i - 1]);
      if below*above > 0 then
        slope[i] := sign(central)*min(abs(central), 2*min(abs(below), abs(above))/thickness[i]);
      end if;
    end for;
    for face in 1:n + 1 loop
      left := height;
      crossing[face] := 0;
      layer := face - 1;
      while layer >= 1 and left > 0 loop
        taken := min(left, thickness[layer]);
        crossing[face] := crossing[face] + taken*(before[layer] + slope[layer]*(thickness[layer] - taken)/2);
        left := left - taken;
        layer := layer - 1;
      end while;
      crossing[face] := crossing[face] + left*T_i;
    end for;
    for i in 1:n loop
      T[i] := before[i] + (crossing[i] - crossing[i + 1])/thickness[i];
    end for;
  end lift;

  function conduct "Crank-Nicolson, leaning towards backward Euler at any face where it would ring"
    input Parameters p;
    input Real before[n];
    input Real dt, P[nSources], T_a, q;
    output Real T[n];
  protected
    Real C[n] = p.V*rc*thickness;
    Real loss[n] = p.UA*(1 - p.topCapShare - p.bottomCapShare)*thickness;
    Real explicit[n + 1] = zeros(n + 1), implicit[n + 1] = zeros(n + 1);
    Real pivot[n + 1] = zeros(n + 1), sweep[n + 1] = zeros(n + 1);
    Real G, upward, fromBelow = 0, above = 0;
  algorithm
    loss[1] := loss[1] + p.UA*p.bottomCapShare;
    loss[n] := loss[n] + p.UA*p.topCapShare;
    for face in 2:n loop
      G := p.axialWPerK + q*rc*p.drawDispersion;
      if p.inletMixingDepth > 0 then
        G := G + q*rc*p.inletMixingDepth*exp(-edges[face]/p.inletMixingDepth);
      end if;
      for s in 1:nSources loop
        if P[s] > stirsFromW and face <= sourceLayer[s] then
          G := G + p.stirringWPerK*exp((edges[face] - edges[sourceLayer[s]])/p.stirringDepth);
        end if;
      end for;
      G := G/((edges[face + 1] - edges[face - 1])/2);
      explicit[face] := min(dt*G, 0.9*min(C[face - 1], C[face]))/2;
      implicit[face] := dt*G - explicit[face];
    end for;
    for i in 1:n loop
      pivot[i + 1] := 1/(C[i] + dt*loss[i]/2 + implicit[i] + implicit[i + 1] - implicit[i]^2*pivot[i]);
      upward := explicit[i + 1]*(before[i] - before[min(n, i + 1)]);
      sweep[i + 1] := (C[i]*before[i] + dt*loss[i]*(T_a - before[i]/2) + fromBelow - upward + implicit[i]*sweep[i])*pivot[i + 1];
      fromBelow := upward;
    end for;
    for i in n:-1:1 loop
      above := sweep[i + 1] + implicit[i + 1]*pivot[i + 1]*above;
      T[i] := above;
    end for;
  end conduct;

  function step "Holds the inputs for dt"
    input Parameters p;
    input Real waterBefore[n], wallBefore[n];
    input Real dt, P[nSources], T_a, T_i, q;
    output Real T[n] = waterBefore;
    output Real wall[n] = wallBefore;
  protected
    Real height = q*dt/p.V;
    Integer parts = max(1, integer(ceil(height*n/largestLift)));
    Real kept = if p.wallLagS > 0 then exp(-dt/parts*(1 + p.wallShare)/p.wallLagS) else 0;
    Real rise[n];
  algorithm
    for part in 1:parts loop
      if max(P) > 0 then
        T := heat(p, T, dt/parts/2, P, T_a);
      end if;
      T := lift(T, height/parts/2, T_i);
      rise := (1 - kept)/(1 + p.wallShare)*(T - wall);
      wall := wall + rise;
      T := conduct(p, T - p.wallShare*rise, dt/parts, P, T_a, q);
      T := lift(T, height/parts/2, T_i);
      T := heat(p, T, dt/parts/2, P, T_a);
    end for;
  end step;
`;
