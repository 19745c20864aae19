// A page's script imports its style sheets, and the build bundles them.
declare module '*.css';
