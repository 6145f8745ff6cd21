<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.4.0" name="saltus-${project.version}">
  <feature name="saltus-core" version="${project.version}" description="Saltus's services: formats, integrators and analyzers">
    <bundle dependency="true">mvn:org.osgi/org.osgi.util.function/1.2.0</bundle>
    <bundle dependency="true">mvn:org.osgi/org.osgi.util.promise/1.3.0</bundle>
    <bundle dependency="true">mvn:org.osgi/org.osgi.service.component/1.5.1</bundle>
    <bundle dependency="true">mvn:org.apache.felix/org.apache.felix.scr/2.2.12</bundle>
    <bundle dependency="true">mvn:org.hipparchus/hipparchus-core/4.0.3</bundle>
    <bundle dependency="true">mvn:org.hipparchus/hipparchus-ode/4.0.3</bundle>
    <bundle dependency="true">mvn:com.google.code.gson/gson/2.15.0</bundle>
    <bundle dependency="true">mvn:org.ow2.asm/asm/9.11.1</bundle>
    <bundle>mvn:org.saltus/saltus-api/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-support/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-numerics/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-presentation/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-engine/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-population/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-equations/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-format-json/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-format-xpp/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-format-sbml/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-deployer/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-integrator-affine/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-integrator-explicit/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-integrator-stiff/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-cycle/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-validation/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-iprc/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-coupling/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-sweep/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-branch/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-amplitude/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-network/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-report/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-compat/${project.version}</bundle>
  </feature>

  <feature name="saltus-models" version="${project.version}" description="The paper's models and the gallery">
    <feature version="${project.version}">saltus-core</feature>
    <bundle>mvn:org.saltus/saltus-models-paper/${project.version}</bundle>
    <bundle>mvn:org.saltus/saltus-models-gallery/${project.version}</bundle>
  </feature>

  <feature name="saltus-shell" version="${project.version}" description="The commands, in the scope saltus">
    <feature version="${project.version}">saltus-core</feature>
    <bundle>mvn:org.saltus/saltus-shell/${project.version}</bundle>
  </feature>
</features>
