import { renderSVG } from 'uqr';

/** What a household needs to reach its page. */
export interface HouseholdLink {
  /** The controller's address alone. */
  origin: string;
  token: string;
  /** That of the controller's certificate; absent without TLS. */
  fingerprint?: string;
  /** The address works only on the controller's own computer. */
  isLoopback: boolean;
}

/** The token is in the fragment, which a browser sends to no server. */
export const linkUrl = ({ origin, token }: HouseholdLink): string => `${origin}/#token=${token}`;

/** A data URL. The border is the quiet zone that the standard asks for. */
export const linkQrImage = (link: HouseholdLink): string =>
  `data:image/svg+xml,${encodeURIComponent(renderSVG(linkUrl(link), { ecc: 'M', border: 4 }))}`;

export const LOOPBACK_NOTE =
  'This address works only on the computer that runs the controller. For a phone, pair with the controller by its address on the home network.';

export const CERTIFICATE_NOTE =
  'Unless the installer has fitted a certificate that phones trust, the first visit shows a warning such as "Your connection is not private". That is because the controller signs its own certificate. On the home network, choose "Advanced" and "Proceed" (Android), or "Show Details" and "visit this website" (iPhone). The warning comes back from time to time. Do not pass it on any other site.';
