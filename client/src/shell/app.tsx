import { Router } from '@solidjs/router';
import type { JSX } from 'solid-js';
import { ApiProvider } from '../api/provider.tsx';
import { createSession, SessionContext } from '../api/session.ts';
import { Gate } from '../features/access/gate.tsx';
import { takeLinkCode } from '../features/access/link-code.ts';
import { takeInstallCode } from '../pwa/install-code.ts';
import { createInstallation, InstallationContext } from '../pwa/installation.ts';
import { markFirstEntry } from '../ui/back.ts';
import { createRoutes } from './create-routes.tsx';
import { Layout } from './layout.tsx';
import { ignoreStrayTaps } from './stray-taps.ts';

export function App(): JSX.Element {
  const linkCode = takeLinkCode() ?? takeInstallCode();
  const routes = createRoutes();
  markFirstEntry();
  ignoreStrayTaps();
  return (
    <InstallationContext.Provider value={createInstallation()}>
      <SessionContext.Provider value={createSession()}>
        <Gate linkCode={linkCode}>
          <ApiProvider>
            <Router root={Layout} scrollRestoration>
              {routes()}
            </Router>
          </ApiProvider>
        </Gate>
      </SessionContext.Provider>
    </InstallationContext.Provider>
  );
}
