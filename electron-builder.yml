appId: org.tankfit.app
productName: TankFit
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: assets
icon: assets/icon.png
files:
  - dist/**
  - examples/*.csv
  - assets/window-icon.png
# The serial driver ships binaries for every platform; a rebuild would put this machine's into each package.
npmRebuild: false
electronLanguages: [en-US, en]
publish: null

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  enableCookieEncryption: true
  resetAdHocDarwinSignature: true

win:
  target: [nsis]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true

mac:
  target: [dmg]
  category: public.app-category.utilities
  extendInfo:
    NSLocalNetworkUsageDescription: TankFit reaches your water heater and its controller over the local network.

linux:
  target: [AppImage, tar.gz]
  executableName: tankfit-desktop
  category: Utility
  synopsis: Commissions electric water heaters
