<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.saltus</groupId>
    <artifactId>saltus-bundles</artifactId>
    <version>1.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>saltus-integrator-explicit</artifactId>
  <name>Saltus explicit integrator</name>
  <dependencies>
    <dependency>
      <groupId>org.saltus</groupId>
      <artifactId>saltus-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.saltus</groupId>
      <artifactId>saltus-numerics</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-ode</artifactId>
    </dependency>
    <dependency>
      <groupId>org.saltus</groupId>
      <artifactId>saltus-testing</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
